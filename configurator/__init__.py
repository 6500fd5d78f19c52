"""The Django project, the customer's pages and the API."""
