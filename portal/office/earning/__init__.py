"""The report of earnings, fee plans, monthly charges, and introducers with their commission."""
