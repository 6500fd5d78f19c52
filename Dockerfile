# Not yet built or run by the project: see docs/deployment.md.
FROM python:3.11-slim
COPY . /src
RUN pip install --no-cache-dir -c /src/requirements.txt /src && rm -r /src \
    && useradd --create-home varitab && install -d -o varitab /data
USER varitab
ENV DATA_DIR=/data HOST=0.0.0.0 PORT=8000 PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["varitab"]
CMD ["run"]
