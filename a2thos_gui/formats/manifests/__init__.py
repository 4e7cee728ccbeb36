"""Docker Compose files and Backstage catalogues, which are both written in YAML."""
