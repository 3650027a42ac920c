"""Those who bring customers to the member, and which customers are whose."""
