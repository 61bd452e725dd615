// The journal makes the index last: a snapshot of it, then each change since. It is written twice, to twin blocks.
#pragma once

#include "store_index.h"

// The blocks that it may hold at once, while a new generation replaces the old.
#define JOURNAL_BLOCKS 14
// A data block starts with this, so that no stored bytes can pass for a journal block.
#define DATA_HEADER 4

typedef enum { JOURNAL_SOUND, JOURNAL_REPAIRED, JOURNAL_DAMAGED, JOURNAL_TOO_NEW } journal_health;

// Rebuilds the index. Writes nothing.
journal_health journal_open(void);
// Claims the journal's blocks, and returns how many they are.
int journal_claim(void);
// Has the next commit write a snapshot.
void journal_distrust(void);
// Writes the snapshot now, if one is due.
void journal_settle(void);
// Strikes out every journal block in the flash but those in use.
void journal_strike_others(void);

// These two change the index and, but for a draft, note the change.
void journal_put(extent added);
void journal_cut(int object, uint32_t from, uint32_t to);
// Notes an extent that is in the index already.
void journal_note(extent known);
// Makes the noted changes last, all or none, with the checksum of one space.
void journal_commit(int space);
