<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- The paper's cluster: hosts of 16 cores. They share one switch that never blocks, on 10 Gbit/s Ethernet.
     Ranks of one host talk through its memory. scripts/simulate makes a core as fast as one of this machine. -->
<platform version="4.1">
  <cluster id="cluster" prefix="host" suffix="" radical="0-63" core="16" speed="1Gf"
           bw="10Gbps" lat="10us" sharing_policy="SPLITDUPLEX" loopback_bw="5GBps" loopback_lat="0.5us"/>
</platform>
