"""What the nine programs share."""
