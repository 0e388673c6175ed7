name: conformance
on: [push, pull_request]

jobs:
  hunt:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      # Here btquotient is a submodule. Any path to a checkout will do.
      - run: pip install ./vendor/btquotient
      - name: Fixed vectors
        run: |
          btq vectors vectors --kind genus
          btq conform vectors/genus.json --run 'python my_genus.py' --junit vectors.xml
      - name: Hunt
        run: |
          mkdir -p found
          btq conform --kind genus --random 200 --seed "$GITHUB_RUN_NUMBER" \
            --run 'python my_genus.py' --junit hunt.xml --save found
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: conformance
          path: |
            *.xml
            found/
