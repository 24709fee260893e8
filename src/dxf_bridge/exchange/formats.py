def format_of(path, data): return "dxf"
def read_model(): pass
