FROM golang:1.26.8-alpine AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/go/pkg/mod --mount=type=cache,target=/root/.cache/go-build \
    CGO_ENABLED=0 go build -trimpath -ldflags=-s -o /out/segue ./cmd/segue && mkdir /out/data

FROM gcr.io/distroless/static-debian12:nonroot
COPY --from=build /out/segue /usr/local/bin/segue
COPY --from=build --chown=65532:65532 /out/data /data
USER 65532:65532
ENV SEGUE_DATA_DIR=/data SEGUE_HTTP_ADDR=0.0.0.0:8080
EXPOSE 8080
ENTRYPOINT ["segue"]
CMD ["run"]
