"""The contract and the privacy notice, their acceptances, and requests about personal data."""
