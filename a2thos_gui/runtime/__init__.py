"""Running long work: Cancel, deadlines, waiting on native code, and the one way to run CP-SAT."""
