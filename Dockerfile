FROM python:3.11-slim-bookworm AS build
WORKDIR /src
COPY requirements.lock ./
RUN python -m venv /opt/kozue \
    && /opt/kozue/bin/pip install --no-cache-dir --require-hashes --requirement requirements.lock
COPY pyproject.toml README.md LICENSE NOTICE ./
COPY grammars grammars
COPY segmenter segmenter
COPY kozue kozue
COPY service service
# With no index to fall back on, this fails if the lock file lacks something that kozue needs.
RUN /opt/kozue/bin/pip wheel --no-cache-dir --no-deps --wheel-dir dist . \
    && /opt/kozue/bin/pip install --no-cache-dir --no-index --find-links dist "kozue[batch,morphemes]"
# Compiled for any CPU of this architecture, so the kernels are warm wherever the image runs, and
# again for those with AVX2, where that code is much faster.
ENV NUMBA_CACHE_DIR=/opt/kozue/kernels
# Deployments of the first image name its entry point, which now has nothing left to do.
RUN for cpu in generic $(grep -qw avx2 /proc/cpuinfo && echo x86-64-v3); do \
        NUMBA_CPU_NAME=$cpu NUMBA_CPU_FEATURES='' /opt/kozue/bin/python -P -c \
            "import kozue; kozue.Parser().warm(); kozue.Parser(guide=False).warm()" || exit; \
    done \
    && chmod -R a+rX /opt/kozue \
    && ln -s /usr/bin/env /opt/kozue/bin/entrypoint \
    && mkdir -p /var/lib/kozue

FROM python:3.11-slim-bookworm
COPY --from=build /opt/kozue /opt/kozue
COPY --from=build --chown=10001:10001 /var/lib/kozue /var/lib/kozue
ENV PATH=/opt/kozue/bin:$PATH \
    NUMBA_CACHE_DIR=/opt/kozue/kernels \
    KOZUE_STATE_DIR=/var/lib/kozue
USER 10001:10001
# The only two folders that are written to.
VOLUME ["/var/lib/kozue", "/tmp"]
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/readyz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["kozue", "serve", "--host", "0.0.0.0"]
