FROM python:3.12-slim
ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 FMECA_DATA_DIR=/data
COPY requirements.txt /src/
RUN pip install -r /src/requirements.txt
COPY . /src
RUN pip install --no-deps /src \
    && useradd --system --uid 10001 --no-create-home fmeca \
    && install -d -o fmeca -m 700 /data
USER fmeca
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["fmeca", "serve", "--host", "0.0.0.0"]
