rule_files: [../../../deploy/alerts.yml]
evaluation_interval: 1m

tests:
  - name: a healthy service raises nothing
    interval: 1m
    input_series:
      - {series: 'up{job="kozue"}', values: 1x20}
      - {series: 'kozue_request_seconds_count{route="/v1/parse", status="200"}', values: 0+100x20}
      - {series: 'kozue_request_seconds_count{route="/v1/parse", status="422"}', values: 0+50x20}
      - {series: 'kozue_request_seconds_bucket{route="/v1/parse", status="200", le="1.0"}', values: 0+100x20}
      - {series: 'kozue_request_seconds_bucket{route="/v1/parse", status="200", le="+Inf"}', values: 0+100x20}
      - {series: 'kozue_cache_faults_total{cause="cluster"}', values: 3x20}
      - {series: kozue_model_errors_total, values: 0x20}
      - {series: 'kozue_model_workers{model="a", instance="1"}', values: 2x20}
      - {series: 'kozue_model_workers{model="a", instance="2"}', values: 2x20}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 20m, exp_samples: []}

  - name: each fault raises its alert
    interval: 1m
    input_series:
      - {series: 'up{job="kozue"}', values: 0x20}
      - {series: 'kozue_request_seconds_count{route="/v1/parse", status="200"}', values: 0+100x20}
      - {series: 'kozue_request_seconds_count{route="/v1/parse", status="503"}', values: 0+5x20}
      - {series: 'kozue_request_seconds_bucket{route="/v1/parse", status="200", le="2.5"}', values: 0+90x20}
      - {series: 'kozue_request_seconds_bucket{route="/v1/parse", status="200", le="5.0"}', values: 0+100x20}
      - {series: 'kozue_request_seconds_bucket{route="/v1/parse", status="200", le="+Inf"}', values: 0+100x20}
      - {series: 'kozue_cache_faults_total{cause="cluster"}', values: 0+120x20}
      - {series: kozue_model_errors_total, values: 0+60x20}
      - {series: 'kozue_model_workers{model="a"}', values: 1x20}
      - {series: 'kozue_model_workers{model="b"}', values: 1x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="KozueDown"}', value: 1}
          - {labels: '{alertname="KozueFailingRequests"}', value: 1}
          - {labels: '{alertname="KozueSlow"}', value: 1}
          - {labels: '{alertname="KozueCacheFailing"}', value: 1}
          - {labels: '{alertname="KozueModelNotLoading"}', value: 1}
          - {labels: '{alertname="KozueModelsDiffer"}', value: 1}
