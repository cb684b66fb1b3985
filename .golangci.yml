version: "2"
run:
  build-tags: [e2e]
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - nolintlint
    - revive
    - unconvert
  settings:
    depguard:
      rules:
        server:
          files:
            - "**/coordinator/*.go"
            - "**/coordinator/internal/**"
            - "**/coordinator/sweep/**"
            - "**/worker/**"
            - "**/internal/{cell,display,run,userfile,version,wire}/**"
            - "!**/example_test.go"
          deny:
            - pkg: github.com/paretogrid/paretogrid/coordinator/report
              desc: the server and the worker import no reporting
        sources:
          files:
            - "**/coordinator/report/**"
            - "!**/coordinator/report/internal/sources/**"
            - "!**/studytest/**"
            - "!$test"
          deny:
            - pkg: github.com/paretogrid/paretogrid/coordinator/internal/store
              desc: only the package sources reads the store
        reporting:
          files:
            - "**/coordinator/report/**"
          list-mode: lax
          allow:
            - github.com/paretogrid/paretogrid/coordinator/internal/store
          deny:
            - pkg: github.com/paretogrid/paretogrid/coordinator$
              desc: reporting imports no server
            - pkg: github.com/paretogrid/paretogrid/coordinator/internal
              desc: reporting reads the store, and imports nothing else of the server
            - pkg: github.com/paretogrid/paretogrid/worker
              desc: reporting imports no worker
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
