// Follows the prompts and headings of a log, and hands the lines between them to the reader of their syntax.
#include "master/input/lsdb/text_reader.h"

#include "master/input/formats/router_output.h"
#include "master/input/lsdb/headings.h"
#include "master/input/lsdb/json_reader.h"
#include "master/input/lsdb/remarks.h"

#include <ctype.h>

bool expect(TextReader *reader, bool is_read, const char *what) {
  if (is_read)
    return true;
  Slice text = reader->lines.text;
  if (reader->lines.rest.length)
    capture_refuse(reader->capture, reader->lines.number, "cannot read %s in '%.*s'", what,
                   slice_quoted_length(text), text.start);
  else
    refuse_fragment(reader->capture, reader->lines.number,
                    "the capture is cut short: cannot read %s in '%.*s'", what, slice_quoted_length(text),
                    text.start);
  return true;
}

static void end_listing(TextReader *reader) {
  if (reader->listing.section == SECTION_ISIS)
    close_lsp(reader, true);
  else
    close_ospf_lsa(reader);
  reader->listing = (Listing){0};
}

static uint32_t name_here(TextReader *reader, Slice name) {
  return capture_name(reader->capture, name, reader->lines.number);
}

// Junos, and FRR's IS-IS, do not print the VRF that was asked for.
static uint32_t vrf_of_command(TextReader *reader, Slice command) {
  while (command.length) {
    Slice word = take_word(&command);
    if (slice_is(word, "vrf") || (reader->capture->dialect == DIALECT_JUNOS && slice_is(word, "instance"))) {
      Slice name = take_word(&command);
      return slice_is(name, "all") || slice_is(name, "all-inclusive") ? NO_NAME : name_here(reader, name);
    }
  }
  return NO_NAME;
}

// The dialect that a prompt suggests holds only until a heading shows more.
static void read_command(TextReader *reader, Slice prompt, Slice command) {
  Capture *capture = reader->capture;
  end_listing(reader);
  if (contains(prompt, "@") && contains(prompt, ">"))
    capture->dialect = DIALECT_JUNOS;
  else
    capture->dialect = contains(prompt, "/CPU") ? DIALECT_IOS_XR : DIALECT_IOS;
  capture->command = command.length ? reader->lines.number : 0;
  capture->source =
      (Source){command.length ? name_here(reader, prompt) : NO_NAME, .vrf = vrf_of_command(reader, command)};
  if (is_database_command(command, &capture->protocol))
    note_near_miss(capture, NEAR_MISS_COMMAND, reader->lines.number);
}

// People also save a command without its prompt.
static bool starts_with_show(Slice line) {
  return starts_with(line, "show") && slice_is(take_word(&line), "show");
}

static bool read_prompt(TextReader *reader) {
  Slice line = reader->lines.text;
  const char *command = after_prompt(line.start);
  size_t length = command ? (size_t)(command - line.start) : 0;
  if (length > line.length || (!command && !starts_with_show(line)))
    return false;
  read_command(reader, (Slice){line.start, length}, without_indent(slice_from(line, length)));
  return true;
}

// IOS XR prints OSPF's headings just as IOS does.
static void take_dialect(Capture *capture, const Heading *heading) {
  if (heading->kind == HEADING_ISIS_LEVEL || heading->dialect != DIALECT_IOS ||
      capture->dialect != DIALECT_IOS_XR)
    capture->dialect = heading->dialect;
}

static void take_source(TextReader *reader, const Heading *heading) {
  Source *source = &reader->capture->source;
  source->router_id = heading->router_id;
  if (heading->process.length)
    source->process = name_here(reader, heading->process);
  if (heading->vrf.length || (heading->kind == HEADING_OSPF_ROUTER && heading->dialect != DIALECT_FRR))
    source->vrf = name_here(reader, heading->vrf);
}

static bool read_heading(TextReader *reader) {
  static const Section SECTIONS[] = {
      [HEADING_OSPF_ROUTER] = SECTION_OSPF,      [HEADING_OSPF_TYPE] = SECTION_OSPF,
      [HEADING_JUNOS_OSPF] = SECTION_JUNOS_OSPF, [HEADING_OSPFV3] = SECTION_OSPFV3,
      [HEADING_ISIS_LEVEL] = SECTION_ISIS,       [HEADING_HOSTNAMES] = SECTION_HOSTNAMES};
  Capture *capture = reader->capture;
  Heading heading = parse_heading(reader->lines.text);
  if (!heading.kind || (heading.kind == HEADING_OSPF_TYPE && reader->listing.section == SECTION_OSPFV3))
    return false;
  end_listing(reader);
  reader->listing =
      (Listing){SECTIONS[heading.kind], heading.type, heading.area, .has_area = heading.has_area};
  capture->listing = reader->lines.number;
  capture->protocol =
      heading.kind == HEADING_ISIS_LEVEL || heading.kind == HEADING_HOSTNAMES ? LSDB_ISIS : LSDB_OSPF;
  if (heading.kind != HEADING_OSPF_TYPE && heading.kind != HEADING_HOSTNAMES) {
    take_dialect(capture, &heading);
    take_source(reader, &heading);
  }
  if (capture->gaps[heading.type].area == heading.area)
    capture->gaps[heading.type] = (Gap){0};
  note_near_miss(capture, heading.kind == HEADING_OSPFV3 ? NEAR_MISS_OSPFV3 : NEAR_MISS_HEADING,
                 reader->lines.number);
  return true;
}

// As "Tag core:" and "Area core:". An LSP's "Area Address:" has a value after its colon.
static bool take_process_label(Slice line, Slice *process) {
  Slice label = take_word(&line);
  *process = take_word(&line);
  return (slice_is(label, "Tag") || slice_is(label, "Area")) && !line.length && process->length > 1 &&
         process->start[--process->length] == ':' && !starts_with(*process, "Address");
}

// These lines name the process or the VRF of the headings after them.
static bool read_instance_label(TextReader *reader) {
  Capture *capture = reader->capture;
  Slice rest = reader->lines.text, process;
  if (take_process_label(rest, &process)) {
    end_listing(reader);
    capture->source.process = name_here(reader, process);
  } else if (take(&rest, "OSPF Instance:")) {
    end_listing(reader);
    capture->source.process = name_here(reader, take_word(&rest));
  } else if (take(&rest, "IS-IS Process:")) {
    end_listing(reader);
    capture->source.process = name_here(reader, take_word(&rest));
    capture->source.vrf = take_through(&rest, "VRF:") ? name_here(reader, take_word(&rest)) : NO_NAME;
  } else if (take(&rest, "ISIS instance:")) {
    // Junos prints this line below the level's heading, so the listing goes on.
    capture->source.process = name_here(reader, take_word(&rest));
    capture->source.vrf = take(&rest, "Routing Instance:") ? name_here(reader, take_word(&rest)) : NO_NAME;
  } else if (take(&rest, "VRF Name:") || take(&rest, "vrf:") ||
             (take(&rest, "Instance:") && !starts_with(rest, "0x"))) {
    end_listing(reader);
    capture->source.vrf = name_here(reader, take_word(&rest));
  } else {
    return false;
  }
  return true;
}

// IOS XR answers each command with the time, of which only the zone is left here.
static bool is_time_zone(const LogLines *lines) {
  size_t capitals = 0;
  while (capitals < lines->text.length && isupper((unsigned char)lines->text.start[capitals]))
    capitals++;
  return lines->had_time_stamp && capitals >= 3 && capitals == lines->text.length;
}

static bool read_in_section(TextReader *reader) {
  switch (reader->listing.section) {
  case SECTION_OSPF: return read_ospf_line(reader);
  case SECTION_JUNOS_OSPF: return read_junos_ospf_line(reader);
  case SECTION_ISIS: return read_isis_line(reader);
  case SECTION_HOSTNAMES: return read_hostname_row(reader);
  case SECTION_OSPFV3: return false;
  case SECTION_NONE: return read_ospf_line(reader) || read_junos_ospf_line(reader) || read_isis_line(reader);
  }
  return false;
}

static void judge_other_line(TextReader *reader) {
  Capture *capture = reader->capture;
  if (!reader->lsa.is_open) {
    if (!reader->listing.section && is_time_zone(&reader->lines))
      capture->dialect = DIALECT_IOS_XR;
    if (is_count_of_lsas(reader->lines.text)) {
      capture->dialect = is_decimal(*reader->lines.text.start) ? DIALECT_JUNOS : capture->dialect;
      note_near_miss(capture, NEAR_MISS_COUNTS, reader->lines.number);
    }
  } else if (reader->listing.section == SECTION_ISIS) {
    judge_other_lsp_line(reader);
  } else if (last_lsa(capture)->type == LSA_OPAQUE) {
    remark_on_words(capture, reader->lines.text, reader->lines.number);
  }
}

// A prompt may start with any word, even a field's label, so it is tried before the fields.
static void read_line(TextReader *reader) {
  if (!reader->lines.text.length) {
    if (reader->listing.section == SECTION_ISIS)
      read_isis_line(reader);
  } else if (starts_json_document(reader->lines.text)) {
    end_listing(reader);
    read_json_document(reader->capture, &reader->lines);
  } else if (!read_prompt(reader) && !read_in_section(reader) && !read_heading(reader) &&
             !read_instance_label(reader)) {
    judge_other_line(reader);
  }
}

void read_log(Capture *capture, const char *text) {
  TextReader reader = {capture, .lines = {.rest = slice_of(text)}};
  while (!capture->has_failed && next_log_line(&reader.lines))
    read_line(&reader);
  if (reader.lines.is_paused && reader.lsa.is_open)
    refuse_fragment(capture, reader.lines.number, "the capture is cut short: it ends at a pager's mark");
  end_listing(&reader);
  log_lines_release(&reader.lines);
}
