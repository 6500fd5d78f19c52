"""The sales desk: the inbox of quotes, making an offer, what was delivered, and erasing personal data."""
