"""One object for each drag. It changes the document only when it finishes, so cancelling is dropping it."""
