"""Pictures and exports of domains and their quotients. The libraries load on first use."""
