"""The model file, and one module or package for each foreign format."""
