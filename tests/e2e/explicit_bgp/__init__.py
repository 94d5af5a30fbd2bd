"""What iBGP routers do, worked out router by router and scenario by scenario. It shares nothing with pnk."""
