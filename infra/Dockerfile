# From the repository root: docker build -f infra/Dockerfile -t blue-branch .
FROM node:24-slim AS build
WORKDIR /app
COPY . .
RUN npm ci --ignore-scripts && node scripts/build.js

FROM node:24-slim AS dependencies
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --omit=dev --workspaces=false

FROM node:24-slim
WORKDIR /app
COPY --from=dependencies /app ./
COPY --from=build /app/dist ./dist
ENV NODE_ENV=production
RUN ln -s /app/dist/cli.js /usr/local/bin/blue-branch
# The image's `node` user, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /home/node
EXPOSE 8080
# With no shell or npm in between, node is PID 1 and hears the SIGTERM that makes a worker hand back its work.
ENTRYPOINT ["node", "/app/dist/cli.js"]
CMD ["worker"]
