// Draws the faces and the edges that `toBuffers` gives.
const SHADER = `
  @group(0) @binding(0) var<uniform> camera: mat4x4f;

  struct Vertex {
    @builtin(position) position: vec4f,
    @location(0) normal: vec3f,
  }

  @vertex fn place(@location(0) position: vec3f, @location(1) normal: vec3f) -> Vertex {
    return Vertex(camera * vec4f(position, 1.0), normal);
  }

  @fragment fn face(vertex: Vertex) -> @location(0) vec4f {
    let light = 0.7 + 0.3 * dot(vertex.normal, normalize(vec3f(2.0, 1.0, 3.0)));
    return vec4f(light * vec3f(0.6, 0.75, 0.95), 1.0);
  }

  @fragment fn edge() -> @location(0) vec4f {
    return vec4f(0.1, 0.15, 0.25, 1.0);
  }`;

export function createRenderer(device, canvas) {
  const context = canvas.getContext("webgpu");
  const format = navigator.gpu.getPreferredCanvasFormat();
  context.configure({ device, format });
  const module = device.createShaderModule({ code: SHADER });
  const camera = device.createBuffer({ size: 64, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  const size = [canvas.width, canvas.height];
  const depth = device.createTexture({ size, format: "depth24plus", usage: GPUTextureUsage.RENDER_ATTACHMENT });
  const vector = (shaderLocation) => ({
    arrayStride: 12,
    attributes: [{ shaderLocation, offset: 0, format: "float32x3" }],
  });

  function layer(indices, topology, entryPoint, depthBiasSlopeScale) {
    const pipeline = device.createRenderPipeline({
      layout: "auto",
      vertex: { module, buffers: [vector(0), vector(1)] },
      fragment: { module, entryPoint, targets: [{ format }] },
      primitive: { topology },
      depthStencil: { format: depth.format, depthWriteEnabled: true, depthCompare: "less-equal", depthBiasSlopeScale },
    });
    const entries = [{ binding: 0, resource: { buffer: camera } }];
    return { indices, pipeline, bindings: device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }) };
  }
  // Faces are pushed back a little, so that their edges show.
  const layers = [layer("triangles", "triangle-list", "face", 1), layer("lines", "line-list", "edge", 0)];
  const uploaded = {};

  function upload(buffers) {
    const usage = GPUBufferUsage.VERTEX | GPUBufferUsage.INDEX | GPUBufferUsage.COPY_DST;
    for (const name of ["positions", "normals", "triangles", "lines"]) {
      uploaded[name]?.destroy();
      uploaded[name] = device.createBuffer({ size: buffers[name].byteLength, usage });
      device.queue.writeBuffer(uploaded[name], 0, buffers[name]);
    }
  }

  function draw(matrix) {
    device.queue.writeBuffer(camera, 0, matrix);
    const encoder = device.createCommandEncoder();
    const view = context.getCurrentTexture().createView();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view, clearValue: [1, 1, 1, 1], loadOp: "clear", storeOp: "store" }],
      depthStencilAttachment: {
        view: depth.createView(),
        depthClearValue: 1,
        depthLoadOp: "clear",
        depthStoreOp: "discard",
      },
    });
    pass.setVertexBuffer(0, uploaded.positions);
    pass.setVertexBuffer(1, uploaded.normals);
    for (const { indices, pipeline, bindings } of layers) {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindings);
      pass.setIndexBuffer(uploaded[indices], "uint32");
      pass.drawIndexed(uploaded[indices].size / 4);
    }
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  return { upload, draw };
}
