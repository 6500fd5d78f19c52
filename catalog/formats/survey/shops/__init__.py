"""The product exports of shop systems. Each module lists the products of an export, or finds that it is not its own."""
