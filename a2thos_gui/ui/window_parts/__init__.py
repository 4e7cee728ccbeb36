"""What the main window is assembled from."""
