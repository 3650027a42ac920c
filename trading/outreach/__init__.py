"""Staff reaching customers: announcements, and phone calls about a margin call."""
