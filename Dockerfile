FROM golang:1.26.8-alpine AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/go/pkg/mod --mount=type=cache,target=/root/.cache/go-build \
    CGO_ENABLED=0 go build -trimpath -ldflags=-s -o /out/segue ./cmd/segue && mkdir /out/data

# Compose's node: Lavalink's own image, and segue to install the plugins.
FROM ghcr.io/lavalink-devs/lavalink:4.2.2 AS lavalink
COPY --from=build /out/segue /usr/local/bin/segue
# A new volume takes its owner from this folder, and the node runs as 322.
COPY --from=build --chown=322:322 /out/data /opt/Lavalink/plugins
# The node starts with this build's own plugin, and whichever others could be fetched and verified.
ENTRYPOINT ["sh", "-c", "segue plugins --dir plugins; exec java -jar Lavalink.jar"]

FROM gcr.io/distroless/static-debian12:nonroot
COPY --from=build /out/segue /usr/local/bin/segue
COPY --from=build --chown=65532:65532 /out/data /data
USER 65532:65532
ENV SEGUE_DATA_DIR=/data SEGUE_HTTP_ADDR=0.0.0.0:8080
EXPOSE 8080
ENTRYPOINT ["segue"]
CMD ["run"]
