// expansion.h explains the notation. Switch 0 is the destination, k counts failures, and x is any other
// field.
#include "tests/common/netkat/compile/shapes.h"

#include "tests/common/netkat/compile/expansion.h"
#include "tests/common/netkat/compile/trial.h"
#include "tests/support/random_program.h"

#include <string.h>

static const GrammarRule RULES[] = {
    {"chance", "1/2|1/3|1/10|3/4", "0|1|1e-20"},
    {"test", "x=%3|pt=%P|pt!=%P|up%P=%2|k=%3|sw=%S", "(x=%3 or up%P=1)|not (pt=%P; up%P=0)"},
    {"write", "x<-%3|pt<-%P|up%P<-%2|k<-%3|sw<-%S", NULL},
    {"noise",
     "$test|$write|$write|($write +[$chance] skip)|(if $test then $write else skip)|(skip +[1/2] drop)",
     "(while x=1 do (x<-0 +[1/2] $write))|(var x<-1 in $noise)|pick {$test -> $write, skip -> skip}"},
    {"gap", "", "$noise;"},
    {"otherwise", "", "else skip|else $noise|else $hop"},

    {"field", "x|pt|k|sw|up[%2 + 1]", NULL},
    {"sum",
     "$field|$field|%3|$field + %2|$field - 1|($sum) mod 3|($sum) * $field|min($sum, $sum)|max($sum, 1)",
     "($sum) div 2|($sum) / 2|($sum) * ($sum)|($sum) mod (0 - 2)|1e21 * $field - 1e21 * $field|($sum) - "
     "($sum)"},
    {"holds", "$field = $sum|$field < $sum|$sum >= $sum|$field != $field|$test",
     "not ($holds)|($holds or $holds)"},
    {"computed",
     "$field <- $sum|$field <- ($sum) mod 2|$write|($computed +[$chance] $computed)|($computed; $computed)"
     "|(if $holds then $computed else $computed)|(while $holds do ($computed +[1/2] $write))",
     "cost 2|$holds|(var $field <- 1 in $computed)|(for i in 1..2 do (up[i] <- i - 1 +[1/3] $computed))"
     "|(pick {$holds -> $computed, $holds -> $computed})|(case for i in 0..2 : $field = i then $computed "
     "else "
     "skip)"},

    {"flip", "(up#<-0 +[$chance] up#<-1)", NULL},
    {"count", "(case k=0 then k<-1 else case k=1 then k<-2 else skip)", NULL},
    {"Coin",
     "$flip|$flip|$flip|(up#<-0 +[$chance] skip)|(up#<-1; (up#<-0 +[$chance] skip))"
     "|(if k=1 then up#<-1 else (up#<-0; k<-1 +[$chance] up#<-1))"
     "|(if k=2 then up#<-1 else (up#<-0; $count +[$chance] up#<-1))",
     "skip|up#<-1|up#<-0|(up#<-0; up%P<-0 +[$chance] up#<-1)|(if $test then $flip else up#<-%2)|$flip; $flip"
     "|$flip; $noise|(var up#<-1 in $flip)|(do $flip while (up#=0; $test))|choose {up#<-0, up#<-1, up#<-2, "
     "up#<-3}"
     "|pick {skip -> up#<-1, $test -> up#<-0}|($flip +[$chance] drop)|$flip; (if up#=0 then $count else "
     "skip)"},
    {"all_up", "(`P;up#<-1`)", NULL},
    {"Tally", "(if up#=0 then $count else skip)|(if up#=0 then $write else skip)", "$noise|$Coin"},
    {"coins", "(`P;$Coin`)|(`P;$Coin`)|(`P;$Coin`)|(`P;$Coin`; `P;$Tally`; $noise)",
     "(if $test then (`P;$Coin`) else $all_up)|choose {$all_up, `P,($all_up; up#<-0)`}|(`p;$Coin`)|skip"
     "|(`p;$Coin`; `P;$Coin`)|($coins +[$chance] $all_up)|(var k<-0 in `P;$Coin`)|(var up%P<-0 in "
     "`P;$Coin`)"},
    {"Live", "up#=1|up#=1|up#=1|up#=1; pt!=#|up#!=0",
     "up#=1; $test|up#=1 or $test|up#=0|skip|drop|up%P=1|up#=1; up%P=1|$test"},
    {"move", "pt<-#",
     "(pt<-#; $noise)|drop|skip|$tiers|(if $test then pt<-# else $write)|(pt<-# +[$chance] pt<-%P)|($flip; "
     "pt<-#)"},
    {"group", "pick {`p,$Live -> $move`}|pick {`P,$Live -> $move`}", NULL},
    {"tiers", "($group)|($group)|($group else $tiers)|($group else $tiers)", "($group else $noise)|pt<-%P"},
    {"blind", "choose {`P,pt<-#`}|choose {`P,$move`}|(`P pt<-# +[1/2]` drop)|(pick {`P,pt!=# -> $move`})",
     NULL},
    {"cascade", "(`P/case $Live then $move` $otherwise)", NULL},
    {"alive", "`Po$Live`|`Po(pt=#; up#=0)`|not (`Po$Live`)|`P;up#=0`|$test; (`Po$Live`)|($alive) or $test",
     NULL},
    {"unusual",
     "$blind|(if $alive then $route else $route)|($blind; (if $alive then $tiers else skip))|($group else "
     "$blind)"
     "|(pt<-%P; (if up%P=0 then $route else skip))|(if $test then $route else $cascade)|(($alive); $route)"
     "|(if $test then $blind else $route)|($group else ($alive))",
     NULL},
    {"route", "$tiers|$tiers|$tiers|(if $test then $tiers else $tiers)|$cascade|$unusual|$unusual",
     "($tiers +[$chance] $tiers)|($tiers; $tiers)|($noise; $tiers)|(var up%P<-1 in $tiers)|($coins; $tiers)"
     "|(`p/case pt=# then $tiers` else $tiers)|(if $test then (x<-0; $tiers) else ($tiers; x<-1))"},
    {"next", "%S|%S|0", NULL},
    {"hop", "(sw<-$next; pt<-%P)", "sw<-$next|($hop; $noise)|($hop +[$chance] $hop)|drop|skip"},
    {"wired", "pt=#; up#=1", "pt=#|pt=%P; up#=1|pt=#; up%P=1|up#=1; pt=#|pt=#; up#=0|pt=#; $test|up#=1"},
    {"wiring", "(`P/case $wired then $hop` $otherwise)", "(`P/if $wired then $hop` else drop)|skip"},
    {"locals", "`P var up#<-1 in`|`P var up#<-1 in`|var k<-0 in `P var up#<-1 in`|", "`p var up#<-%2 in`"},
    {"afterwards", "|; pt<-0", "; $noise|; $route|; up%P=1|; $wiring"},
    {"failover", "($locals $gap $coins; $gap $route; $gap $wiring $afterwards) $afterwards", NULL},

    {"at", "sw=#", "sw=%S|sw=# or sw=%S|sw=#; $test|sw!=#|$test; sw=#|sw=# or $test"},
    {"draws", "$coins|$coins|(`S/case $at then $coins` $otherwise)", "(if sw=%S then $coins else $all_up)"},
    {"routing", "$route", "($route; $noise)|($route; sw<-%S)|(var sw<-%S in $route)"},
    {"routes", "(`S/case $at then $routing` $otherwise)",
     "$route|(`s/case $at then $routing` else $route)|(`S/if $at then $routing` else drop)"},
    {"links_of", "`P/case sw=^; $wired then $hop`", NULL},
    {"links", "(`S/case $at then $wiring` $otherwise)|(`S/$links_of` $otherwise)",
     "$wiring|($links; $noise)"},
    {"ingress", "|sw=1; pt=1;|(`so(sw=#; pt=%P)`);|(`Sosw=#`); pt<-0;|sw<-1; pt<-0;",
     "sw!=0;|$noise;|(sw=1 or pt=2);|choose {`S,sw<-#`};"},
    {"running", "sw!=0", "not (sw=0; pt=%P)|sw!=0; $test|(`Sosw=#`)|sw!=0 or up%P=0"},
    {"round",
     "($gap $draws; $gap $routes; $gap $links)|($gap $draws; $gap $routes; $gap $links)"
     "|(`S/case $at then ($locals $coins; $route; $wiring)` $otherwise)",
     "($locals $draws; $routes; $links)|($draws; $routes; $links; $draws)|($routes; $draws; $links)"},
    {"trip", "while $running do $round|while $running do $round|do $round while ($running)",
     "$round|if $test then (while $running do $round) else $round"},
    {"network", "$ingress ($locals $gap ($trip) $afterwards) $afterwards", NULL},

    {"entry", "f; p", "p|f|f; $noise; p|p; f|$draws; p|f; p; t; f; p|(var up%P<-1 in f; p)"},
    {"turn", "t; $gap f; p", "t; f; $noise; p|t; p|f; p|t; f; p; $noise|t; t; f; p|t; $draws; p"},
    {"turning", "while $running do ($turn)",
     "do ($turn) while ($running)|while x=1 do (t; x<-0; f; p; (while $running do ($turn)); f; p)"},
    {"rotated", "($locals $ingress $entry; ($turning) $afterwards) $afterwards", NULL},

    {"key", "sw=#",
     "sw=%W|sw=#; $other|$other; sw=#|sw=# or sw=%W|$other|sw!=#|pt=%3|sw=9223372036854775807"},
    {"other", "x=%3|pt=%3|pt!=%3", "sw=%W|($any)"},
    {"any", "`wo$key`|`Wo$key`|`Wo$key or x=#`|`wo(sw=#; pt=%3)`", "`w;sw!=#`|not (`wo$key`)"},
    {"jump", "sw<-%W|sw<-%W|sw<-0", "skip|sw<-9223372036854775807"},
    {"step",
     "$jump|($jump; pt<-%3)|($jump +[$chance] $jump)|(if $other then $jump else $jump)|($jump; x<-%3)",
     "drop|($jump +[$chance] drop)|(while $other do choose {x<-%3, pt<-%3, $jump})|(var x<-%3 in $step)"
     "|(do (pt<-%3 +[1/2] $jump) while ($other))|(pick {$other -> $step, $other -> $step})|$table|($any)"},
    {"fallback", "|else skip|else $jump", "else $step|else $table"},
    {"mixed", "`W/case $key then $step else case x=#; $other then $step`", NULL},
    {"table", "(`W/case $key then $step` $fallback)|(`w/case $key then $step` $fallback)|($mixed $fallback)",
     "(`W/if $key then $step` else $jump)|(pick {`W,$key -> $step`} $fallback)|choose {`w,$jump`}"},
    {"moving", "sw!=0|sw!=0|($any)", "$other|sw!=0; $other|skip"},
    {"walk", "(while $moving do $table)|(while $moving do ($table; $table))|(do $table while ($moving))",
     "(while $other do ($walk; $step))|(var x<-%3 in $walk)|(var sw<-%W in $walk; (if sw=0 then x<-1 else "
     "x<-2))"},
    {"piece", "$walk|$walk|$table|($any)|$step",
     "(if $other then $walk else $table)|($walk +[$chance] $piece)|(`s/case $key then $walk` $fallback)"},
    {"wide", "$piece|$piece; $piece|($any); $walk; $piece|$piece; $piece; $piece", NULL},

    {"mild", "$write|($write +[$chance] skip)|(if $test then $write else skip)", "$noise|($group else skip)"},
    {"some", "`W;$mild`", NULL},
    {"many", "`W;$some`", NULL},
    {"long", "`S;$many`", NULL},
    {0},
};

static const char *const STARTS[] = {
    [SHAPE_FAILOVER] = "let main = $failover",
    [SHAPE_NETWORK] = "let main = $network",
    [SHAPE_ROTATED] = "let f = $draws let p = $routes let t = $links let main = $rotated",
    [SHAPE_WIDE] = "let main = $wide",
    [SHAPE_LONG] = "let main = $long",
    [SHAPE_COMPUTED] = ("field x, k : 0..2 field pt : 1..4 field sw : 0..3 field up[1..2] : 0..1 "
                        "let main = $computed; $computed; $computed"),
};

// The numbers of the fields decide ties between their levels, and whether their sets are bit masks.
static void number_fields(Programs *programs, Random *random) {
  const char *const names[] = {"sw", "pt", "x", "k", "up1", "up2", "up3", "up4"};
  for (uint32_t unused = one_in(random, 6) ? SMALL_SET_FIELDS - 5 : 0; unused; unused--)
    numbered_field(programs, 100 + unused);
  for (uint32_t left = one_in(random, 2) ? 0 : LENGTH(names); left; left--) {
    const char *name = names[random_below(random, LENGTH(names))];
    field_named(programs->fields, name, strlen(name));
  }
}

Program random_program_of_shape(Programs *programs, Shape shape, uint64_t seed) {
  Generator generator = {programs, {seed}, 2 + seed % 5, 2 + seed % 2};
  number_fields(programs, &generator.random);
  if (shape == SHAPE_ANY)
    return random_program(&generator, 3 + seed % 3);
  char *text = expand_grammar(RULES, STARTS[shape], &generator.random);
  Program program = parse_last_definition(programs, text);
  free(text);
  return program;
}
