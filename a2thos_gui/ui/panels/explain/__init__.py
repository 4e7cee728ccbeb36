"""The tabs that say what each guarantee is, and why."""
