"""Model JSON: the whole model, versioned. `model.schema.json` defines it."""
