"""Announcements, and a margin call's page with its log of phone calls."""
