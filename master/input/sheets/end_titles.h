// Titles that name one end of a link, or its port: a word for the side, with a noun before or after it, as in
// `src`, "Device A", `node1`, `remote_host` and "Port Z".
#pragma once

#include <stdbool.h>

// Where a file has several such titles for one side, the lowest rank is the one meant: "Device A" comes
// before "Site A". 0 is no such title. Side 0 is the source.
unsigned end_rank(const char *title, int side);
unsigned port_rank(const char *title, int side);

// A neighbour table may head its own side with a bare noun: `device`, `port`, `neighbor`, `neighbor_port`.
enum { BARE_NOUN_RANK = 200 };

// `src_port_name`, which names a port that another attribute numbers.
bool names_port(const char *title, int side);

// As "Slot A" and "remote_site" do.
bool names_slot(const char *title, int side);
bool names_site(const char *title, int side);

// Whether a node could well have this title as its name, as `node1` or `siteA`.
bool could_name_node(const char *title);

// What the cells under the title of an end are.
typedef enum { END_NAME, END_IDENTIFIER, END_PLACE } EndNoun;
EndNoun noun_of_end(const char *title);

// Which of the nouns stands beside a word for this side, as in "LAG A" or `src_lat`: from 1, or 0 for none.
unsigned noun_rank(const char *title, int side, const char *nouns);
