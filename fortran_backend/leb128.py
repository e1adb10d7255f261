"""Numbers of any length, as both DWARF and WebAssembly write them."""


def unsigned(number: int) -> bytes:
    """Seven bits to a byte, the lowest first; the top bit says that more follow."""
    result = bytearray()
    while number >= 0x80:
        result.append(number & 0x7F | 0x80)
        number >>= 7
    return bytes([*result, number])


def signed(number: int) -> bytes:
    result = bytearray()
    while not -0x40 <= number < 0x40:
        result.append(number & 0x7F | 0x80)
        number >>= 7
    return bytes([*result, number & 0x7F])
