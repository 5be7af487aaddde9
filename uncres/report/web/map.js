
/** The network on a canvas, which pans, zooms, and tells which link was picked. */
class NetworkMap {
  constructor(data, directed, onPick) {
    this.directed = directed;
    this.data = data;
    this.canvas = byId("map");
    this.starts = [0];
    for (const length of data.lengths) this.starts.push(this.starts.at(-1) + 2 * length);
    this.everything = this.path(data.lengths.keys());
    this.layers = [];
    this.picked = -1;
    this.listen(onPick);
    new ResizeObserver(() => this.canvas.clientWidth !== this.width && this.frame()).observe(this.canvas);
    this.frame();
  }

  path(links) {
    const [path, { points }] = [new Path2D(), this.data];
    for (const link of links) {
      const [start, end] = [this.starts[link], this.starts[link + 1]];
      path.moveTo(points[start], points[start + 1]);
      for (let at = start + 2; at < end; at += 2) path.lineTo(points[at], points[at + 1]);
    }
    return path;
  }

  /** `levels` has each link's place among the colours, or -1 for grey. */
  colour(levels) {
    const members = this.data.colours.map(() => []);
    levels.forEach((level, link) => level >= 0 && members[level].push(link));
    this.layers = members.map((links) => this.path(links));
    this.redraw();
  }

  bounds(start = 0, end = this.data.points.length) {
    const [low, high] = [[Infinity, Infinity], [-Infinity, -Infinity]];
    for (let at = start; at < end; at++) {
      low[at % 2] = Math.min(low[at % 2], this.data.points[at]);
      high[at % 2] = Math.max(high[at % 2], this.data.points[at]);
    }
    const size = low.map((each, axis) => Math.max(high[axis] - each, 1));
    const scale = Math.min((this.width - 50) / size[0], (this.height - 50) / size[1]);
    return { scale, centre: low.map((each, axis) => (each + high[axis]) / 2) };
  }

  frame() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    this.canvas.width = this.width * devicePixelRatio;
    this.canvas.height = this.height * devicePixelRatio;
    this.view = this.bounds();
    this.wholeScale = this.view.scale;
    this.draw();
  }

  /** Bring a link into view, and close enough to see. */
  reveal(link) {
    const { scale, centre } = this.bounds(this.starts[link], this.starts[link + 1]);
    const [x, y] = this.toScreen(...centre);
    if (scale / this.view.scale > 25 || x < 0 || y < 0 || x > this.width || y > this.height) {
      this.view = { centre, scale: Math.max(this.view.scale, Math.min(scale / 12, 40 * this.wholeScale)) };
    }
  }

  toScreen(x, y) {
    const { scale, centre } = this.view;
    return [this.width / 2 + (x - centre[0]) * scale, this.height / 2 - (y - centre[1]) * scale];
  }

  toMap(x, y) {
    const { scale, centre } = this.view;
    return [centre[0] + (x - this.width / 2) / scale, centre[1] - (y - this.height / 2) / scale];
  }

  /** Zoom by a factor, while what was at one point of the screen moves to another. */
  move(factor, from = [this.width / 2, this.height / 2], to = from) {
    const held = this.toMap(...from);
    this.view.scale = Math.min(Math.max(this.view.scale * factor, this.wholeScale / 2), 5);
    const now = this.toMap(...to);
    this.view.centre = this.view.centre.map((each, axis) => each + held[axis] - now[axis]);
    this.redraw();
  }

  nearest(screen) {
    const [[x, y], { points }] = [this.toMap(...screen), this.data];
    let [found, least] = [-1, 14 / this.view.scale];
    for (let link = 0; link < this.data.lengths.length; link++) {
      for (let at = this.starts[link] + 2; at < this.starts[link + 1]; at += 2) {
        const [dx, dy] = [points[at - 2] - points[at], points[at - 1] - points[at + 1]];
        const [px, py] = [x - points[at], y - points[at + 1]];
        const along = Math.min(Math.max((px * dx + py * dy) / (dx * dx + dy * dy || 1), 0), 1);
        const distance = Math.hypot(px - along * dx, py - along * dy);
        if (distance < least) [found, least] = [link, distance];
      }
    }
    return found;
  }

  listen(onPick) {
    const [canvas, fingers] = [this.canvas, new Map()];
    const place = (event) => [event.offsetX, event.offsetY];
    const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    let travelled = 0;
    canvas.onpointerdown = (event) => {
      travelled = fingers.size ? Infinity : 0;
      fingers.set(event.pointerId, place(event));
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      const [from, to] = [fingers.get(event.pointerId), place(event)];
      if (!from) return;
      const other = [...fingers.values()].find((each) => each !== from);
      fingers.set(event.pointerId, to);
      travelled += apart(from, to);
      this.move(other ? apart(to, other) / (apart(from, other) || 1) : 1, from, to);
    };
    canvas.onpointercancel = (event) => fingers.delete(event.pointerId);
    canvas.onpointerup = (event) => {
      if (fingers.delete(event.pointerId) && travelled < 6) onPick(this.nearest(place(event)));
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.move(Math.exp(-Math.sign(event.deltaY) * 0.2), place(event));
    };
    byId("zoom-in").onclick = () => this.move(1.6);
    byId("zoom-out").onclick = () => this.move(1 / 1.6);
    byId("zoom-all").onclick = () => this.frame();
  }

  redraw() {
    cancelAnimationFrame(this.pending);
    this.pending = requestAnimationFrame(() => this.draw());
  }

  draw() {
    const [pen, ratio, { scale }] = [this.canvas.getContext("2d"), devicePixelRatio, this.view];
    const [x, y] = this.toScreen(0, 0);
    const stroke = (path, colour, width) => {
      [pen.strokeStyle, pen.lineWidth] = [colour, width / scale];
      pen.stroke(path);
    };
    pen.resetTransform();
    pen.clearRect(0, 0, this.canvas.width, this.canvas.height);
    pen.setTransform(ratio * scale, 0, 0, -ratio * scale, ratio * x, ratio * y);
    // A line of at most one pixel is drawn many times faster.
    stroke(this.everything, "#b4bdc7", this.data.lengths.length > 2000 ? 0.9 / ratio : 1.5);
    pen.lineCap = pen.lineJoin = "round";
    if (this.picked >= 0) stroke(this.path([this.picked]), "#56b4e9", 12);
    this.layers.forEach((path, level) => stroke(path, this.data.colours[level], 2 + level / 6));
    pen.lineCap = "butt";
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    if (this.data.lengths.length <= 300) this.drawArrows(pen);
    this.drawNodes(pen);
  }

  drawArrows(pen) {
    pen.fillStyle = "#52606d";
    this.data.lengths.forEach((length, link) => {
      if (this.directed[link] !== "yes") return;
      const at = this.starts[link] + 2 * Math.floor(0.65 * length);
      const [[x, y], back] = [at, at - 2].map((k) => this.toScreen(...this.data.points.slice(k, k + 2)));
      const angle = Math.atan2(y - back[1], x - back[0]);
      pen.beginPath();
      for (const turn of [0, 2.5, -2.5]) pen.lineTo(x + 6 * Math.cos(angle + turn), y + 6 * Math.sin(angle + turn));
      pen.fill();
    });
  }

  /** Nodes are named once so few are in view that there is room. */
  drawNodes(pen) {
    const inView = this.data.nodes
      .map((node, row) => [...this.toScreen(...node), this.data.names[row]])
      .filter(([x, y]) => x > 0 && y > 0 && x < this.width && y < this.height);
    if (inView.length > (this.width * this.height) / 3500) return;
    [pen.font, pen.textAlign, pen.fillStyle] = ["13px system-ui, sans-serif", "center", "#1f2933"];
    [pen.strokeStyle, pen.lineWidth] = ["#fff", 4];
    for (const [x, y, name] of inView) {
      pen.strokeText(name, x, y - 8);
      pen.fillText(name, x, y - 8);
      pen.beginPath();
      pen.arc(x, y, 3.5, 0, 2 * Math.PI);
      pen.fill();
    }
  }
}
