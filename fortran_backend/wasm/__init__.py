"""The back end for WebAssembly with WASI. `codegen.py` lists its stages."""
