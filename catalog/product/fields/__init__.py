"""A field is declared once, and sheets, forms and downloads follow from that. Here are its parts."""
