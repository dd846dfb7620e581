version: "2"

run:
  relative-path-mode: gomod
  allow-parallel-runners: true

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - exhaustive
    - gocritic
    - intrange
    - makezero
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    # The engine's packages in rows, each of which imports only those above it. Tests may import any.
    # A new package joins a row's files, and the lists of the rows that use it.
    depguard:
      rules:
        leaves:
          files: ["**/engine/internal/{fault,limit,minheap,pace,random,stats}/**", "!$test"]
          list-mode: lax
          deny: &project
            - pkg: github.com/sojourn/sojourn
              desc: a package imports only the rows above its own in build/golangci.yml
          allow:
            - &words github.com/sojourn/sojourn/internal/words
            - &fault github.com/sojourn/sojourn/engine/internal/fault
            - &limit github.com/sojourn/sojourn/engine/internal/limit
            - &minheap github.com/sojourn/sojourn/engine/internal/minheap
            - &pace github.com/sojourn/sojourn/engine/internal/pace
            - &random github.com/sojourn/sojourn/engine/internal/random
            - &stats github.com/sojourn/sojourn/engine/internal/stats
        trace:
          files: ["**/engine/internal/trace/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [
            *words, *fault, *limit, *minheap, *pace, *random, *stats,
            &trace github.com/sojourn/sojourn/engine/internal/trace,
          ]
        queues:
          files: ["**/engine/internal/{discipline,service}/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [
            *words, *fault, *limit, *minheap, *pace, *random, *stats, *trace,
            &discipline github.com/sojourn/sojourn/engine/internal/discipline,
            &service github.com/sojourn/sojourn/engine/internal/service,
          ]
        files:
          files: ["**/engine/internal/{model,saved}/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [
            *words, *fault, *limit, *minheap, *pace, *random, *stats, *trace, *discipline, *service,
            &model github.com/sojourn/sojourn/engine/internal/model,
            &saved github.com/sojourn/sojourn/engine/internal/saved,
          ]
        ingest:
          files: ["**/engine/internal/ingest/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [
            *words, *fault, *limit, *minheap, *pace, *random, *stats, *trace, *discipline, *service, *model, *saved,
            &ingest github.com/sojourn/sojourn/engine/internal/ingest,
          ]
        simulate:
          files: ["**/engine/internal/simulate/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [
            *words, *fault, *limit, *minheap, *pace, *random, *stats, *trace, *discipline, *service, *model, *saved, *ingest,
            &simulate github.com/sojourn/sojourn/engine/internal/simulate,
          ]
        identify:
          files: ["**/engine/internal/identify/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [
            *words, *fault, *limit, *minheap, *pace, *random, *stats, *trace, *discipline, *service, *model, *saved, *ingest, *simulate,
            &identify github.com/sojourn/sojourn/engine/internal/identify,
          ]
        posterior:
          files: ["**/engine/internal/posterior/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [
            *words, *fault, *limit, *minheap, *pace, *random, *stats, *trace, *discipline, *service, *model, *saved, *ingest, *simulate, *identify,
            &posterior github.com/sojourn/sojourn/engine/internal/posterior,
          ]
        infer:
          files: ["**/engine/internal/infer/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [
            *words, *fault, *limit, *minheap, *pace, *random, *stats, *trace, *discipline, *service, *model, *saved, *ingest, *simulate, *identify, *posterior,
            &infer github.com/sojourn/sojourn/engine/internal/infer,
          ]
        fit:
          files: ["**/engine/internal/fit/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [
            *words, *fault, *limit, *minheap, *pace, *random, *stats, *trace, *discipline, *service, *model, *saved, *ingest, *simulate, *identify, *posterior, *infer,
            &fit github.com/sojourn/sojourn/engine/internal/fit,
          ]
        # These read a posterior, and know neither each other nor how it was made.
        numbers:
          files: ["**/engine/internal/{breakdown,check,detect,predict}/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [
            *words, *fault, *limit, *minheap, *pace, *random, *stats, *trace, *discipline, *service, *model, *saved, *ingest, *simulate, *identify, *posterior,
          ]
        diagnose:
          files: ["**/engine/internal/diagnose/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [
            *words, *fault, *limit, *minheap, *pace, *random, *stats, *trace, *discipline, *service, *model, *saved, *ingest, *simulate, *identify, *posterior,
            &breakdown github.com/sojourn/sojourn/engine/internal/breakdown,
            &check github.com/sojourn/sojourn/engine/internal/check,
            &detect github.com/sojourn/sojourn/engine/internal/detect,
            &predict github.com/sojourn/sojourn/engine/internal/predict,
          ]
        shipped:
          files: ["!**/engine/internal/dev/**", "!**/engine/study/**", "!$test"]
          list-mode: lax
          deny: &tools
            - pkg: github.com/sojourn/sojourn/engine/internal/dev
              desc: it is for tests and tools
        # A study scores the engine against planted truths.
        study:
          files: ["**/engine/study/**", "!$test"]
          list-mode: lax
          deny: *tools
          allow: [github.com/sojourn/sojourn/engine/internal/dev/planted]
    exhaustive:
      default-signifies-exhaustive: false # or a new discipline would be treated as an old one
      ignore-types: [reflect.Kind] # not ours to grow
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling # Close, Flush and printing to standard streams

formatters:
  enable:
    - gofmt
    - goimports

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
