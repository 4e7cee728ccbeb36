"""The steady state of Markov chains and Petri nets. Loads numpy and scipy, so import it only when one is solved."""
