/* Added to the Moddable SDK's linker script. The address is STORE_OFFSET of the RP2040 port. */
ASSERT(__start_unused_space <= 0x10100000, "the image reaches into the store, which begins at 1 MB")
