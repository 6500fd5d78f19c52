"""What a text looks like, and what the rest of the file already says. Nothing here asks or rewrites."""
