// A workbook. Nearly any change to a zip archive breaks its checksums, so an input that is no archive is made
// into one: its pieces, between form feeds, are the sheet, the shared strings and the styles.
#include "master/input/workbook/workbook.h"
#include "common/network/bundles.h"
#include "common/network/soundness.h"
#include "master/input/network/network.h"
#include "master/input/workbook/sheet_file.h"
#include "tests/fuzz/fuzz.h"

#include <minizip/zip.h>
#include <sys/mman.h>
#include <unistd.h>

static const char *const FIXED_PARTS[][2] = {
    {"_rels/.rels", "<R><R Id='1' Type='/officeDocument' Target='book.xml'/></R>"},
    {"_rels/book.xml.rels", "<R><R Id='1' Type='/worksheet' Target='sheet'/><R Id='2' Type='/sharedStrings' "
                            "Target='strings'/><R Id='3' Type='/styles' Target='styles'/></R>"},
    {"book.xml", "<workbook><sheet name='A' id='1'/><sheet name='B' id='1'/></workbook>"}};

static void add_part(zipFile zip, const char *name, const void *bytes, size_t size) {
  require(zipOpenNewFileInZip(zip, name, NULL, NULL, 0, NULL, 0, NULL, 0, 0) == ZIP_OK &&
              zipWriteInFileInZip(zip, size ? bytes : "<a/>", size ? (unsigned)size : 4) == ZIP_OK &&
              zipCloseFileInZip(zip) == ZIP_OK,
          "a part can be written");
}

static Bytes pack(const Bytes *pieces) {
  static const char *const NAMES[] = {"sheet", "strings", "styles"};
  int descriptor = memfd_create("workbook", 0);
  char *path = format_string("/proc/self/fd/%d", descriptor);
  zipFile zip = zipOpen(path, APPEND_STATUS_CREATE);
  require(zip, "an archive can be made");
  for (size_t i = 0; i < LENGTH(FIXED_PARTS); i++)
    add_part(zip, FIXED_PARTS[i][0], FIXED_PARTS[i][1], strlen(FIXED_PARTS[i][1]));
  for (size_t i = 0, start = 0; i < LENGTH(NAMES); i++) {
    size_t end = start;
    while (end < pieces->count && pieces->items[end] != '\f')
      end++;
    add_part(zip, NAMES[i], pieces->items + start, end - start);
    start = end + (end < pieces->count);
  }
  zipClose(zip, NULL);
  Bytes archive = {0};
  require(read_file_of(path, NULL, &archive, &(Error){0}), "an archive can be read back");
  free(path);
  close(descriptor);
  return archive;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes content = copy_input(data, size);
  if (!is_zip_archive(&content)) {
    Bytes archive = pack(&content);
    RELEASE(content);
    content = archive;
  }
  Error error = {0};
  NetworkInput *network = network_from_content(
      "input.xlsx", &content, &(NetworkOptions){.extras = WITH_RISKS | WITH_TRAFFIC}, &error);
  if (judged(network, &error))
    require(!topology_flaw(cabling_of(network->topology)), "the topology is sound");
  network_input_free(network);
  return 0;
}
