FROM node:22-slim AS build
WORKDIR /source
COPY .npmrc package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
# Packing builds the package, so the image holds what a project would install.
RUN mkdir ../packed && npm pack --pack-destination ../packed
RUN npm install --prefix ../packed --ignore-scripts ../packed/launchpath-*.tgz

FROM node:22-slim
COPY --from=build /packed/node_modules /opt/launchpath/node_modules
ENV PATH=/opt/launchpath/node_modules/.bin:$PATH PORT=3000
# The keys are kept in .launchpath here. A volume on /data keeps them when the container is replaced.
WORKDIR /data
RUN chown node:node .
USER node
EXPOSE 3000
HEALTHCHECK --interval=5s CMD ["node", "--eval", "fetch(`http://127.0.0.1:${process.env.PORT}/_mock/health`).then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["launchpath", "serve", "--host", "0.0.0.0"]
