from tests.ui.conftest import application, workspace

__all__ = ["application", "workspace"]
