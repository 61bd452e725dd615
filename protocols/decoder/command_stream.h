// The bytes that follow the running command, as a source. However many its handler reads, all of them are consumed.
#pragma once

#include "grammar.h"

// Where the running command came from. For a stored one, `position` is the byte after it.
typedef struct {
  view bytes;
  uint32_t position;
} command_origin;

// Null while the running command came from the link.
extern command_origin *stream_origin;

// Opens the stream up to a zero byte or, for a line, CR or LF too.
void stream_open_text(bool line);
// Discards what is left. False if the bytes stopped short of their declared length.
bool stream_close(void);
