"""The roles, and the servers that the demo embeds."""
