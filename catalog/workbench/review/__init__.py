"""The page that shows how an uploaded file would be read, and asks what it leaves in doubt."""
