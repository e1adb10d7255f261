"""From IR to MIPS32, little-endian with FPU: assembly for SPIM and MARS, GNU assembly, or ELF."""
