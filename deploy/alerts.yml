groups:
  - name: kozue
    rules:
      - alert: KozueDown
        expr: up{job="kozue"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      - alert: KozueFailingRequests
        expr: |
          sum(rate(kozue_request_seconds_count{route=~"/v1/.*", status=~"5.."}[5m]))
            / sum(rate(kozue_request_seconds_count{route=~"/v1/.*"}[5m])) > 0.01
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: More than 1% of requests fail or are turned away. For 503s, add workers.

      - alert: KozueSlow
        expr: |
          histogram_quantile(0.99,
            sum by (le) (rate(kozue_request_seconds_bucket{route="/v1/parse", status="200"}[5m]))) > 2.5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The slowest 1% of parses take more than 2.5 s.

      - alert: KozueCacheFailing
        expr: rate(kozue_cache_faults_total[2m]) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The cache fails ({{ $labels.cause }}). Requests are answered without it. The log says what to do."

      - alert: KozueModelNotLoading
        expr: rate(kozue_model_errors_total[2m]) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: A worker cannot load the live model and serves an older one. Its log says why.

      - alert: KozueModelsDiffer
        expr: count(count by (model) (kozue_model_workers)) > 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: Workers or replicas serve different models.
