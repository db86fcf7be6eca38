"""Plants, layers and the local frame they are measured in."""
