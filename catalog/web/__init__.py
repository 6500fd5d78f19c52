"""What the workbench and the customer's pages share over HTTP."""
