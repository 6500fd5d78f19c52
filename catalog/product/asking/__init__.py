"""Reading a customer's choices, and naming the tables and rules behind an answer."""
