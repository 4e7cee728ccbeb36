"""The dialogs of the Model menu: catalogues, bundles and settings."""
