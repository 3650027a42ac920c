"""What an account pays besides the standard fee, or in its place: fee plans and monthly charges."""
