"""Messages to customers, and the record of their delivery."""
