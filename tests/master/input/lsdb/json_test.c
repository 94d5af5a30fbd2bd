// Databases as JSON. The texts here have single quotes in place of double ones.
#include "tests/master/input/lsdb/cases.h"
#include "tests/unit.h"

static void check_json(const char *text, const char *description, const char *message) {
  char *json = copy_string(text);
  for (char *quote = json; (quote = strchr(quote, '\''));)
    *quote = '"';
  assert_true(looks_like_lsdb(json));
  check_lsdb_case((LsdbCase){json, description, message});
  free(json);
}

#define FRR_ROUTER(id, rest)                                                                                 \
  "{'linkStateId':'" id "','advertisingRouter':'" id "','lsaSeqNumber':'80000001'," rest "}"
#define FRR_AREA(lsas) "'routerLinkStates':{'areas':{'0.0.0.1':[" lsas "]}}"
#define FRR_DOCUMENT(rest) "{" FRR_AREA(FRR_ROUTER("1.1.1.1", rest)) "}\n"

#define OSPF(lsas)                                                                                           \
  "{'ietf-ospf:ospf':{'areas':{'area':[{'area-id':'0.0.0.0','database':{'area-scope-lsa-type':[{'area-"      \
  "scope-lsas':{'area-scope-lsa':[" lsas "]}}]}}]}}}\n"
#define LSA(type, id, header, body)                                                                          \
  "{'ospfv2':{'header':{" header "'type':'ospfv2-" type "-lsa','lsa-id':'" id "','adv-router':'" id          \
  "'},'body':{" body "}}}"
#define ROUTER_LSA(id, header) LSA("router", id, header, "'router':{}")

#define ISIS(lsps) "{'ietf-isis:isis':{'database':{'levels':[{'level':2,'lsp':[" lsps "]}]}}}\n"
#define LSP_OF_A(rest) "{'lsp-id':'0000.0000.0001.00-00','dynamic-hostname':'a'," rest "}"
#define NEIGHBOUR(tlv, instances)                                                                            \
  "'" tlv "':{'neighbor':[{'neighbor-id':'0000.0000.0002.00','instances':{'instance':[" instances "]}}]}"
#define WIDE(instances) NEIGHBOUR("extended-is-neighbor", instances)

TEST(json_gives_the_same_database_as_text) {
  check_seed("ospf_frr.json", OSPF_SEED, "FRR JSON", "'show ip ospf database router json'");
  check_seed("ospf_ietf.json", OSPF_SEED, "IETF JSON", "RESTCONF");
  check_seed("isis_ietf.json", ISIS_SEED, "IETF JSON", "RESTCONF");
}

TEST(documents_lie_between_prompts) {
  check_json("r1# show version json\n{'cut':\nr1# show ip ospf database router json\n" FRR_DOCUMENT(
                 "\n --More-- \n'numOf\nLinks':0") "r1#",
             "1.1.1.1@1:;", NULL);
  check_json("r1#\n\n" FRR_DOCUMENT("\n'numOfLinks':0,"), NULL, "t:4: bad JSON");
  check_json("r1#\n{'routerLinkStates':{\nr1#\n", NULL,
             "t:2: the capture is cut short: this JSON document does not end; give");
}

TEST(frr_has_vrfs_options_and_lists_of_headers) {
  check_json(
      "{'red':{'vrfName':'red'," FRR_AREA(FRR_ROUTER(
          "2.2.2.2",
          "'numOfLinks':0")) "},'default':{'vrfName':'default'," FRR_AREA(FRR_ROUTER("1.1.1.1",
                                                                                     "'numOfLinks':0")) "}}",
      "1.1.1.1@1:;", "not 'red'");
  check_json(FRR_DOCUMENT("'options':'*|-|-|-|-|-|-|-','numOfLinks':0"), "1.1.1.1@1 stub:;", NULL);
  check_json("{'areas':{'0.0.0.0':{'routerLinkStates':[{'lsId':'1.1.1.1'}]}}}", NULL,
             "only the database's headers");
  check_json(FRR_DOCUMENT("'numOfLinks':1"), NULL, "has 0 of its 1 links");
  check_json(FRR_DOCUMENT("'numOfLinks':-1"), NULL, "t:1: cannot read '-1' as 'numOfLinks'");
  check_json(FRR_DOCUMENT("'numOfLinks':1,'routerLinks':{'link0':{}}"), NULL,
             "cannot read a link's 'linkType'");
  check_json("{'routerLinkStates':[" FRR_ROUTER("1.1.1.1", "'numOfLinks':0") "]}", NULL,
             "type and area are missing");
}

TEST(some_json_is_to_be_given_as_text) {
  check_json(
      "{'areas':[{'levels':[{'lsp':{'id':'a.00-00'},'att-p-ol':'0/0/0'}]}]}", NULL,
      "repeats keys and so loses links, but its text is read; give the output of 'show isis hostname'");
  check_json("{'ospf-database-information':[]}", NULL,
             "but its text is; give the output of 'show ospf database extensive'");
}

TEST(ietf_ospf_has_versions_and_options) {
  check_json(OSPF(ROUTER_LSA("1.1.1.1", "") "," ROUTER_LSA("2.2.2.2", "'seq-num':4294967295,"))
                 OSPF(ROUTER_LSA("2.2.2.2", "'seq-num':1,'age':3600,")),
             "1.1.1.1@0:;", NULL);
  check_json(OSPF(ROUTER_LSA("1.1.1.1", "") "," ROUTER_LSA(
                 "2.2.2.2", "'lsa-options':{'lsa-options':['ietf-ospf:v2-e-bit']},")),
             "1.1.1.1@0 stub:; 2.2.2.2@0:;", NULL);
  check_json(OSPF(ROUTER_LSA("1.1.1.1", "") ",\n" LSA("nssa", "1.1.1.1", "", "")), "1.1.1.1@0:;",
             "t:2: NSSA");
  check_json(OSPF(ROUTER_LSA("1.1.1.1", "") "," LSA("area-scope-opaque", "1.0.0.1", "",
                                                    "'opaque':{'link-tlv':{'te-metric':1}}")),
             "1.1.1.1@0:;", "traffic engineering");
  check_json(OSPF(LSA("router", "1.1.1.1", "", "")), NULL, "ends early");
  check_json(OSPF("{'ospfv3':{}}"), NULL, "OSPFv3");
}

TEST(ietf_isis_has_parallel_links_and_versions) {
  check_json(
      ISIS(LSP_OF_A(WIDE("{'metric':1,'link-local-id':3,'remote-local-id':4},{'metric':2}") "," NEIGHBOUR(
          "is-neighbor", "{'default-metric':{'metric':9}}"))),
      "a@0: >0000.0000.0002 1 ids 3 4, >0000.0000.0002 2;", NULL);
  check_json(ISIS(LSP_OF_A("'sequence':1," WIDE("{'metric':1}"))) ISIS(LSP_OF_A("'sequence':2")), "a@0:;",
             NULL);
  check_json(ISIS(LSP_OF_A("'remaining-lifetime':0")), NULL, "has aged out");
  check_json(ISIS(LSP_OF_A(WIDE("{'metric':1,'max-bandwidth':'0x1p20'}"))), "a@0: >0000.0000.0002 1;",
             "traffic engineering");
  check_json(ISIS(LSP_OF_A(WIDE("\n{}"))), NULL, "t:2: 'metric' is missing");
  check_json(ISIS(LSP_OF_A(WIDE(""))), NULL, "a neighbour's 'instances' are missing");
  check_json(ISIS("{'lsp-id':'a'}"), NULL, "cannot read 'a' as 'lsp-id'");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(json_gives_the_same_database_as_text),
      cmocka_unit_test(documents_lie_between_prompts),
      cmocka_unit_test(frr_has_vrfs_options_and_lists_of_headers),
      cmocka_unit_test(some_json_is_to_be_given_as_text),
      cmocka_unit_test(ietf_ospf_has_versions_and_options),
      cmocka_unit_test(ietf_isis_has_parallel_links_and_versions),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
