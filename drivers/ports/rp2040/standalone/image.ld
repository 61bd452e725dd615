/* The stand-alone image. The build defines store_offset. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x10000000, LENGTH = 16M
  RAM (rwx) : ORIGIN = 0x20000000, LENGTH = 256K
  /* The two small banks, where DMA never makes the stack wait. */
  STACK (rw) : ORIGIN = 0x20040000, LENGTH = 8K
}

ENTRY(rp2040_reset)

SECTIONS {
  .boot : {
    KEEP(*(.boot2))
    KEEP(*(.boot_vectors))
  } > FLASH

  /* First in RAM, and most aligned first, so that alignment wastes nothing. */
  .bss (NOLOAD) : {
    bss_start = .;
    *(.bss.link_ring)
    *(.bss.vectors)
    *(SORT_BY_ALIGNMENT(.bss*) COMMON)
    . = ALIGN(4);
    bss_end = .;
  } > RAM

  .data : ALIGN(8) {
    data_start = .;
    *(.time_critical* .text.hot.*)
    /* What the interpreter and the natives call for every command. In flash they would fight it for the cache. */
    *(.text.fxOrdinaryGetProperty .text.fxOrdinarySetProperty .text.fxGetPrivateProperty .text.fxGetIndexProperty)
    *(.text.fxGetAll .text.fxArrayGetProperty .text._xsGetIndex .text._xsArgc .text.fxCheckArg .text.fxCheckVar)
    *(.text.fxCall .text.fxRunCount .text.fxOverflow .text.fxInteger .text.fxToInteger .text.fxTypeOf)
    *(.text.fxToBoolean .text.fxCheckCStack .text.fxCStackLimit .text.*__aeabi_idiv .text.*__aeabi_uidiv .text.watchdog_update)
    *setjmp.o(.text*)
    *_thumb1_case_*.o(.text*)
    *(SORT_BY_ALIGNMENT(.data*))
    . = ALIGN(8);
    data_end = .;
  } > RAM AT > FLASH
  data_image = LOADADDR(.data);

  .text : {
    *(.text*)
    *(.rodata*)
    . = ALIGN(4);
    constructors_start = .;
    KEEP(*(.init_array*))
    constructors_end = .;
  } > FLASH

  /DISCARD/ : { *(.ARM.exidx* .ARM.extab* .eh_frame .preinit_array*) }

  heap_start = data_end;
  heap_end = ORIGIN(RAM) + LENGTH(RAM);
  stack_bottom = ORIGIN(STACK);
  stack_top = ORIGIN(STACK) + LENGTH(STACK);

  ASSERT(constructors_end - ORIGIN(FLASH) <= store_offset, "The firmware reaches into the store")
}
