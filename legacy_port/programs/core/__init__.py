"""What every program is built from, and the one way in which any of them is run."""
