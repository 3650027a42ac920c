"""Our side of the link: FIX 4.2 on QuickFIX."""
