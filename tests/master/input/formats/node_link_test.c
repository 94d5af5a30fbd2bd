// Node-link JSON, as NetworkX, TopoHub, d3 and NetJSON write it.
#include "tests/master/input/network/cases.h"
#include "tests/unit.h"

#define PLAIN "a.1>b.1, b.1>a.1"
#define TENTH "a.1>b.1 1/10, b.1>a.1 1/10"
#define JSON(...) #__VA_ARGS__
#define NODES "{\"nodes\": [{\"id\": \"a\"}, {\"id\": \"b\"}], "
#define LINK(members) NODES "\n\"links\": [{\"source\": \"a\", \"target\": \"b\", " members "}]}"

// clang-format off
TEST(members_come_in_any_order) {
  CHECK_CASES("t.json",
    {JSON({"edges": [{"target": 0, "source": 1}], "nodes": [{"id": 1, "name": "a"}, {"label": "b", "id": 0}]}), PLAIN},
    {NODES JSON("links": [{"source": "a", "target": "b"}], "directed": true}), "a.1>b.1", "no way back"},
    {NODES JSON("links": [{"source": "a", "target": "b", "directed": false}], "directed": true}), PLAIN},
    {NODES JSON("links": [], "graph": {"fail": 0.1}}), "", "fail"});
}

TEST(a_node_is_known_by_its_id_position_or_name) {
  CHECK_CASES("t.json",
    {JSON({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}), PLAIN},
    {JSON({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "a", "target": "b"}]}), PLAIN},
    {JSON({"nodes": [{"name": "a"}, {"name": "a"}], "links": [{"source": "a", "target": 1}]}), NULL, "several nodes"},
    {JSON({"nodes": ["a", "b"], "links": [{"source": {"id": "a"}, "target": {"index": 1}}]}), PLAIN},
    {NODES JSON("links": [{"source": 0, "target": 1}]}), PLAIN},
    {NODES JSON("links": [{"source": 0, "target": 2}]}), NULL, "'2', which is not declared"},
    {JSON({"nodes": [{"id": [0, 1]}, {"id": "\u00e9\u0000"}], "links": [{"source": [0,1], "target": 1}]}),
     "(0, 1).1>é?.1, é?.1>(0, 1).1"});
}

TEST(numbers_are_exact) {
  CHECK_CASES("t.json",
    {LINK(JSON("fail": 1E-1)), TENTH},
    {LINK(JSON("fail": "10%")), TENTH},
    {LINK(JSON("properties": {"fail": 0.1, "source": "survey"})), TENTH},
    {LINK(JSON("km": 100000000000000000001)), "a.1>b.1 *100000000000000000001, b.1>a.1 *100000000000000000001", NULL, "km"},
    {LINK(JSON("fail": null)), PLAIN},
    {LINK(JSON("note": "\" NaN", "fail": NaN, "x": [Infinity, -Infinity])), PLAIN},
    {LINK(JSON("fail": [0.1, 0.2])), NULL, "t.json:2: fail of the link from 'a' to 'b'"},
    {LINK(JSON("fail": {"mean": 0.1})), NULL, "t.json:2: fail of the link from 'a' to 'b'"});
}

TEST(damage_is_located) {
  CHECK_CASES("t.json",
    {LINK("\n\"fail\" 0.1"), NULL, "t.json:3: bad JSON"},
    {NODES "\n\"links\": [", NULL, "t.json:2: bad JSON: the file ends too early"},
    {NODES "\"links\": [\n\n{\"source\": \"a\"}]}", NULL, "t.json:3: this link has no target"},
    {NODES "\"links\": []} {}", NULL, "bad JSON"},
    {NODES JSON("links": [1], "edges": [2]}), NULL, "both 'links' and 'edges'"},
    {NODES JSON("links": [], "directed": "maybe"}), NULL, "'maybe'"});
}

TEST(other_json_and_yaml_are_named) {
  CHECK_CASES("t",
    {LINK(JSON("fail": 0.1)), TENTH},
    {JSON({"devices": [], "cables": []}), NULL, "an object with 'devices', 'cables', and no node-link graph"},
    {JSON([{"source": "a", "target": "b"}]), NULL, "an array, and no node-link graph"},
    {"---\nname: lab\ntopology:\n  nodes:\n    a: {}\n", NULL, "this is YAML"},
    {"Network: core\nDate: today\nfrom,to\na,b\n", PLAIN},
    {"[core]\nfrom,to\na,b\n", PLAIN});
}
// clang-format on

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(members_come_in_any_order),
      cmocka_unit_test(a_node_is_known_by_its_id_position_or_name),
      cmocka_unit_test(numbers_are_exact),
      cmocka_unit_test(damage_is_located),
      cmocka_unit_test(other_json_and_yaml_are_named),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
