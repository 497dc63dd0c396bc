"""From raw counts to what the windpump delivered, and why not more."""
