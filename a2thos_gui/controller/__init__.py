"""The open document, its undo history, and jobs on worker threads. No widgets."""
