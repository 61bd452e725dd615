// The store's partition. It is read through the cache, which the IDF flushes after each write to a mapped page.
#include "esp32-port.h"
#include "esp_partition.h"

// How long the IDF waits for a bank before it gives up.
#define LONGEST_ERASE_MS 4100

static const esp_partition_t *store(void) {
  static const esp_partition_t *partition;
  if (!partition)
    partition = esp_partition_find_first(ESP_PARTITION_TYPE_DATA, ESP_PARTITION_SUBTYPE_DATA_UNDEFINED, "store");
  if (!partition)
    port_crash("the partition table has no store");
  return partition;
}

uint32_t port_flash_size(void) {
  return store()->size;
}

const uint8_t *port_flash_bytes(void) {
  static const void *bytes;
  esp_partition_mmap_handle_t never_unmapped;
  if (!bytes)
    must(esp_partition_mmap(store(), 0, store()->size, ESP_PARTITION_MMAP_DATA, &bytes, &never_unmapped));
  return bytes;
}

void port_flash_erase(uint32_t offset, uint32_t size) {
  esp32_watchdog_allow(LONGEST_ERASE_MS);
  must(esp_partition_erase_range(store(), offset, size));
  esp32_watchdog_allow(0);
}

void port_flash_program(uint32_t offset, const uint8_t *bytes, size_t count) {
  must(esp_partition_write(store(), offset, bytes, count));
}
