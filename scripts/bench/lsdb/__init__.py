"""Networks that run OSPF or IS-IS, and their databases as FRR prints them. The tests use these too."""
