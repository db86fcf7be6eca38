"""What jobs deliver, and writing it whole or not at all."""
