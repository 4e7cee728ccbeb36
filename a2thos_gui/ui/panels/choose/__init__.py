"""The tabs that find, weigh and compare what to buy."""
