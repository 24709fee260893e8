__version__ = "1.2.0"
PROGRAM = f"dxf-bridge {__version__}"
