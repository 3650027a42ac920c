"""How the member appears to its customers: its name, logo, colour and contact details."""
