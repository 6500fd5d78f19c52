"""Other ways to answer the same questions, each used as well as we know how."""
