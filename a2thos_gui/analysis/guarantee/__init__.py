"""The worst downtime that the SLAs allow: closed forms, and a linear programme solved by column generation."""
